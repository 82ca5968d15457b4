// A daemon on a free port, every response of which is checked against the specification.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

import { assertConforms, operationNamed } from './specification.js';

export const READ_KEY = 'a-key-that-may-only-read';
export const ADMIN_KEY = 'a-key-that-may-also-write';

// Each "operationId status type" that has been met.
export const seen = new Set();

class Daemon {
  constructor(url) {
    this.url = url;
  }

  // With `stall`, the body is begun and never finished.
  async send(method, path, { body, headers = {}, key = ADMIN_KEY, stall = false } = {}) {
    const request = http.request(this.url + path, {
      method,
      agent: false,
      headers: { ...(key && { Authorization: `Bearer ${key}` }), ...headers },
    });
    if (stall) request.write(body);
    else request.end(body);
    const [response] = await once(request, 'response');
    const text = await readAll(response);
    request.destroy();
    const type = response.headers['content-type']?.split(';')[0];
    return { status: response.statusCode, headers: response.headers, type, text };
  }

  // `name` fills in the path's parameter.
  async call(id, status, { name = 'paper', query = {}, ...rest } = {}) {
    const { method, path, responses } = operationNamed(id);
    const search = String(new URLSearchParams(query));
    const target = path.replace(/{\w+}/, name) + (search && `?${search}`);
    const response = await this.send(method, target, rest);
    assert.equal(response.status, status, `${method} ${target}: ${response.text}`);
    assertConforms(responses[status] ?? assert.fail(`${id} does not declare ${status}`), response);
    seen.add(`${id} ${status} ${response.type}`);
    return response;
  }

  async until(path, pattern) {
    for (let tries = 0; !pattern.test((await this.send('GET', path)).text); tries++) {
      assert.ok(tries < 1000, `${path} never matched ${pattern}`);
      await sleep(10);
    }
  }
}

// Runs `use` on a daemon that starts in a new folder, after the shell command `prepare`.
export async function withDaemon({ flags = '', prepare = ':', ready = true }, use) {
  const folder = mkdtempSync(join(tmpdir(), 'telltale-'));
  writeFileSync(join(folder, 'read.keys'), READ_KEY, { mode: 0o600 });
  writeFileSync(join(folder, 'admin.keys'), ADMIN_KEY, { mode: 0o600 });
  const command = `${prepare}; exec "$TEST_PROGRAM" serve --listen 127.0.0.1:0 ${flags}`;
  const child = spawn('sh', ['-c', command], { cwd: folder, stdio: ['ignore', 'pipe', 'pipe'] });
  const log = readAll(child.stderr);
  try {
    const [line] = await Promise.race([once(child.stdout, 'data'), log.then(assert.fail)]);
    const daemon = new Daemon(String(line).match(/http:\S+/)[0]);
    if (ready) await daemon.until('/readyz', /"ready"/);
    await use(daemon);
  } finally {
    child.kill('SIGKILL');
    await log;
    rmSync(folder, { recursive: true });
  }
}
