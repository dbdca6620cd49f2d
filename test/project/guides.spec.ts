import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buildPackage } from '../support/builds.js';
import { compile } from '../support/compiler.js';
import { codeIn, expectReply, startExample } from '../support/page-example.js';
import { scratch } from '../support/scratch.js';

buildPackage();

const pages = readdirSync('docs')
  .map((name) => `docs/${name}`)
  .filter((page) => page.endsWith('.md') && codeIn(page, 'console').length > 0);

/** An app of all the page's controllers, with the module as the page first imports it. */
function appOf(page) {
  const code = codeIn(page, 'ts').join('\n');
  const controllers = code.match(/(?<=class )\w+Controller\b/g);
  const xmlModule = /imports: \[(XmlModule.*?)\]/.exec(code)?.[1] ?? 'XmlModule';
  return `${code}
    import * as common from '@nestjs/common';
    import * as core from '@nestjs/core';
    import * as library from 'nestjs-xml';
    @common.Module({ imports: [library.${xmlModule}], controllers: [${controllers}] })
    class PageModule {}
    await (await core.NestFactory.create(PageModule)).listen(process.env.PORT!, '127.0.0.1');`;
}

it.each(pages)('%s shows the replies that its code gives', async (page) => {
  const folder = scratch({ 'main.ts': appOf(page) });
  compile([join(folder, 'main.ts')]);
  const app = await startExample(join(folder, 'main.js'));
  const exchanges = [
    ...codeIn(page, 'console')
      .join('')
      .matchAll(/^\$ curl (.*)\n(.*)/gm),
  ];
  expect(exchanges).not.toEqual([]);
  for (const [, request, code] of exchanges)
    await expectReply(app.url, `curl http://${request}`, { language: 'text', code });
});
