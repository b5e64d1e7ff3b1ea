// Connects this process's stdin and stdout to a Node program under Wine, where Node cannot use a Linux pipe. It runs
// itself again under Wine, and the two halves talk over a loopback socket.
// Usage: node wine-relay.js <node.exe> <this file, as Windows names it> <working folder> <script> <argument>...

import { spawn } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';

function relay(socket, input, output) {
  input.pipe(socket).pipe(output);
  socket.on('error', () => {}).on('close', () => process.exit());
}

if (process.platform === 'win32') {
  const [port, cwd, ...args] = process.argv.slice(2);
  const child = spawn(process.execPath, args, { cwd, stdio: ['pipe', 'pipe', 'ignore'] });
  relay(net.connect(Number(port), '127.0.0.1'), child.stdout, child.stdin);
} else {
  const [node, self, ...args] = process.argv.slice(2);
  const server = net.createServer((socket) => relay(socket, process.stdin, process.stdout));
  server.listen(0, '127.0.0.1', () => {
    const nowhere = fs.openSync(os.devNull, 'r+');
    const child = spawn('wine', [node, self, server.address().port, ...args], {
      env: { ...process.env, NODE_OPTIONS: process.env.WINDOWS_NODE_OPTIONS },
      stdio: [nowhere, nowhere, nowhere],
    });
    child.on('exit', () => process.exit());
  });
}
