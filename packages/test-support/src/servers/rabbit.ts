import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../processes/find-program.ts';
import { launch } from '../processes/launch.ts';
import { tempDir } from '../temp-dir.ts';
import type { Certificates } from './certificates.ts';
import { freePort, LOOPBACK } from './free-port.ts';
import { type Server, startServer } from './server.ts';

/** On Debian and Fedora the command on PATH is a wrapper that switches to the system's broker account. */
const UNWRAPPED = '/usr/lib/rabbitmq/bin/rabbitmq-server';
const script = existsSync(UNWRAPPED) ? UNWRAPPED : findProgram('rabbitmq-server');
const epmd = findProgram('epmd');

const USER = 'beanery';
/** Like no other word, so that a test can search logs for it. */
const PASSWORD = 'mq-s3cret-roast';

export const hasRabbit = script !== undefined && epmd !== undefined;

export interface RabbitOptions {
  /** Lines of rabbitmq.conf, such as `{ max_message_size: 4096 }`. */
  config?: Record<string, string | number | boolean>;
  /** Makes the server's URL an `amqps:` one, which takes only clients with a certificate of this authority. */
  tls?: Certificates;
}

/** Starts a private RabbitMQ that shares nothing with one that the machine may be running, not even its epmd. */
export async function startRabbit({ config, tls }: RabbitOptions = {}): Promise<Server> {
  if (!script || !epmd) throw new Error('RabbitMQ is not installed. Skip this test unless `hasRabbit` is true.');
  const home = tempDir();
  const [port, tlsPort, distributionPort, epmdPort] = await Promise.all([
    freePort(),
    freePort(),
    freePort(),
    freePort(),
  ]);
  writeFileSync(join(home, 'plugins'), '[].');
  const settings = { default_user: USER, default_pass: PASSWORD, ...(tls && tlsSettings(tls, tlsPort)), ...config };
  const lines = Object.entries(settings).map(([name, value]) => `${name} = ${value}\n`);
  writeFileSync(join(home, 'rabbitmq.conf'), lines.join(''));
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    LANG: 'C.UTF-8',
    ERL_EPMD_ADDRESS: LOOPBACK,
    ERL_EPMD_PORT: String(epmdPort),
    // An epmd that Erlang starts is a daemon, which nothing would end.
    ERL_FLAGS: '-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}',
    RABBITMQ_NODENAME: `beanery${port}@localhost`,
    RABBITMQ_NODE_IP_ADDRESS: LOOPBACK,
    RABBITMQ_NODE_PORT: String(port),
    RABBITMQ_DIST_PORT: String(distributionPort),
    RABBITMQ_CONF_ENV_FILE: join(home, 'rabbitmq-env.conf'),
    RABBITMQ_CONFIG_FILE: join(home, 'rabbitmq.conf'),
    RABBITMQ_ADVANCED_CONFIG_FILE: join(home, 'advanced.config'),
    RABBITMQ_ENABLED_PLUGINS_FILE: join(home, 'plugins'),
    RABBITMQ_MNESIA_BASE: join(home, 'data'),
    RABBITMQ_LOG_BASE: join(home, 'log'),
    RABBITMQ_LOGS: '-',
    // Idle schedulers would otherwise spin, and starve the tests on a small machine.
    RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: '+sbwt none +sbwtdcpu none +sbwtdio none',
  };
  return startServer({
    url: `${tls ? 'amqps' : 'amqp'}://${USER}:${PASSWORD}@${LOOPBACK}:${tls ? tlsPort : port}`,
    companion: launch(epmd, [], { env, cwd: home }),
    launch: () => launch(script, [], { env, cwd: home }),
    ready: 'Server startup complete',
    stopSignal: 'SIGTERM',
  });
}

function tlsSettings({ authority, server }: Certificates, port: number) {
  return {
    'listeners.ssl.default': `${LOOPBACK}:${port}`,
    'ssl_options.cacertfile': authority,
    'ssl_options.certfile': server.certificate,
    'ssl_options.keyfile': server.key,
    'ssl_options.verify': 'verify_peer',
    'ssl_options.fail_if_no_peer_cert': true,
  };
}
