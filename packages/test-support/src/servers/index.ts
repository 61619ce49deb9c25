export { launch, type Program } from '../processes/launch.ts';
export { findProgram } from '../processes/find-program.ts';
export { tempDir } from '../temp-dir.ts';
export { freePort } from './free-port.ts';
export { hasPooler, startPooler } from './pooler.ts';
export { type PostgresOptions, startPostgres } from './postgres.ts';
export { startProxy, type TcpProxy } from './proxy.ts';
export { hasRabbit, startRabbit } from './rabbit.ts';
export { type Server, startServer } from './server.ts';
