import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { checkServerIdentity, type ConnectionOptions } from 'node:tls';
import { InvalidArgumentError, messageOf, printable, show } from '@beanery/core';

const PARAMETERS = ['cacertfile', 'certfile', 'keyfile', 'password', 'verify', 'server_name_indication'];

/** The names of the TLS parameters in a URL that does not use TLS. */
export function ignoredTlsParameters({ protocol, searchParams }: URL): string[] {
  return protocol === 'amqps:' ? [] : PARAMETERS.filter((name) => searchParams.has(name));
}

/**
 * The socket options that the query of an `amqps:` URL asks for. It reads the files at each call, so that a reconnect
 * uses a renewed certificate. Its errors show neither the password nor the content of a file.
 */
export async function readTls({ protocol, searchParams: query }: URL): Promise<ConnectionOptions> {
  if (protocol !== 'amqps:') return {};
  const checks = { ...readVerify(query.get('verify')), ...readServerName(query.get('server_name_indication')) };
  const authorities = await readPemFile(query, 'cacertfile');
  // Node skips what is no certificate, and would then blame the broker's.
  if (authorities) parseCertificate(authorities);
  return { ...checks, ca: authorities?.text, ...(await readClientCertificate(query)) };
}

/** Whether a connection failed over the files of `readTls`, or because one side refused the other's certificate. */
export function isCertificateFault(error: unknown): boolean {
  const code = String((error as NodeJS.ErrnoException | undefined)?.code);
  return error instanceof InvalidArgumentError || /CERT|SIGNATURE|^ERR_SSL_/.test(code);
}

function readVerify(verify: string | null): ConnectionOptions {
  if (verify === null) return {};
  if (verify === 'verify_peer' || verify === 'verify_none') return { rejectUnauthorized: verify === 'verify_peer' };
  throw new InvalidArgumentError(`The broker's verify is ${show(verify)}. Write verify_peer or verify_none.`);
}

function readServerName(name: string | null): ConnectionOptions {
  if (name === null) return {};
  if (name === 'disable') return { checkServerIdentity: () => undefined };
  // TLS does not let a client announce an address as the server's name.
  if (isIP(name)) return { checkServerIdentity: (_host, certificate) => checkServerIdentity(name, certificate) };
  if (/^[\w.-]{1,253}$/.test(name)) return { servername: name };
  throw new InvalidArgumentError(
    `The broker's server_name_indication is ${show(name)}. Write the host name in the broker's certificate, or disable.`,
  );
}

async function readClientCertificate(query: URLSearchParams): Promise<ConnectionOptions> {
  const certificateFile = await readPemFile(query, 'certfile');
  if (!certificateFile) {
    if (!query.has('keyfile')) return {};
    throw new InvalidArgumentError("The broker's URL has a keyfile but no certfile. Name the key's certificate too.");
  }
  const certificate = parseCertificate(certificateFile);
  const keyFile = (await readPemFile(query, 'keyfile')) ?? certificateFile;
  const passphrase = query.get('password') ?? undefined;
  if (!certificate.checkPrivateKey(parseKey(keyFile, passphrase))) {
    throw new InvalidArgumentError(
      `${keyFile.label} holds a key that is not that of the first certificate in certfile.`,
    );
  }
  return { cert: certificateFile.text, key: keyFile.text, passphrase };
}

interface PemFile {
  /** How an error names the file. */
  readonly label: string;
  readonly text: string;
}

async function readPemFile(query: URLSearchParams, parameter: string): Promise<PemFile | undefined> {
  const path = query.get(parameter);
  if (path === null) return undefined;
  // A key that stands in place of its path must not reach a log. LS0tLS1C is how PEM begins in base64.
  if (/-----BEGIN|^LS0tLS1C/.test(path) || path.length > 1024) {
    throw new InvalidArgumentError(`The broker's ${parameter} must be the path of a file, not its content.`);
  }
  const label = `The broker's ${parameter} "${printable(path)}"`;
  try {
    return { label, text: await readFile(path, 'utf8') };
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code ?? printable(messageOf(error));
    throw new InvalidArgumentError(`${label} cannot be read (${reason}). Check the path and the file's permissions.`);
  }
}

function parseCertificate({ label, text }: PemFile): X509Certificate {
  try {
    return new X509Certificate(text);
  } catch {
    throw new InvalidArgumentError(`${label} holds no certificate in PEM format.`);
  }
}

function parseKey({ label, text }: PemFile, passphrase: string | undefined): KeyObject {
  try {
    return createPrivateKey({ key: text, passphrase });
  } catch {
    if (!text.includes('ENCRYPTED')) {
      throw new InvalidArgumentError(`${label} holds no private key in PEM format. Name the key's file as keyfile.`);
    }
    const fault = passphrase === undefined ? 'is missing' : 'does not open it. Percent-encode any + & # or % in it';
    throw new InvalidArgumentError(`${label} holds an encrypted key, and the URL's password parameter ${fault}.`);
  }
}
