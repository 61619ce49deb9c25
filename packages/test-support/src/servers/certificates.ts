import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../processes/find-program.ts';
import { tempDir } from '../temp-dir.ts';
import { LOOPBACK } from './free-port.ts';

export const hasOpenssl = findProgram('openssl') !== undefined;

interface Identity {
  certificate: string;
  key: string;
}

/** The paths of PEM files. */
export interface Certificates {
  authority: string;
  /** Valid for the loopback address and for the name `server.test`. */
  server: Identity;
  client: Identity;
}

/** Makes a new authority, and has it sign a server's and a client's certificate. */
export function makeCertificates(): Certificates {
  const folder = tempDir();
  const openssl = (command: string) => execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'pipe' });
  const issue = (name: string, signer: string, extensions: string): Identity => {
    writeFileSync(join(folder, `${name}.ext`), extensions);
    openssl(`ecparam -name prime256v1 -genkey -noout -out ${name}.key`);
    openssl(`req -new -key ${name}.key -subj /CN=${name} -out ${name}.csr`);
    openssl(`x509 -req -in ${name}.csr ${signer} -sha256 -days 2 -extfile ${name}.ext -out ${name}.pem`);
    return { certificate: join(folder, `${name}.pem`), key: join(folder, `${name}.key`) };
  };
  const byAuthority = '-CA authority.pem -CAkey authority.key -CAcreateserial';
  return {
    authority: issue('authority', '-signkey authority.key', 'basicConstraints = critical, CA:true').certificate,
    server: issue('server', byAuthority, `subjectAltName = IP:${LOOPBACK}, DNS:server.test`),
    client: issue('client', byAuthority, 'extendedKeyUsage = clientAuth'),
  };
}
