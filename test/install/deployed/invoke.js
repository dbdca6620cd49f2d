// Calls a Lambda handler with events as an HTTP API of API Gateway makes them, and saves the results.
import { readFileSync, writeFileSync } from 'node:fs';

const { handler } = await import(process.argv[2]);

const results = [];
for (const { method, path, ...rest } of JSON.parse(readFileSync('events.json', 'utf8'))) {
  const requestContext = { http: { method, path, sourceIp: '127.0.0.1' } };
  const event = { version: '2.0', rawPath: path, rawQueryString: '', requestContext, ...rest };
  results.push(await handler(event, {}));
}
writeFileSync('results.json', JSON.stringify(results));
