import { Body, Controller, Delete, Get, HttpCode, NotFoundException, Post } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiOkResponse,
  ApiProduces,
  ApiProperty,
  ApiResponse,
} from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, XmlRoot } from 'nestjs-xml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { CHROMIUM, openPage } from '../support/browser.js';
import { swaggerPage } from '../support/swagger-page.js';

const [JSON_TYPE, XML] = ['application/json', 'application/xml'];

@XmlRoot('note')
class Note {
  @ApiProperty({ example: 'Hi' }) text: string;
}

@Controller()
class Notes {
  @Post('plain')
  @ApiXmlBody({ type: Note })
  @ApiXmlResponse({ type: Note })
  @ApiXmlResponse({ status: 400 })
  plain(@Body() note) {
    return note;
  }

  @Post('named')
  @ApiXmlBody({
    type: Note,
    examples: { a: { value: { text: 'Hi' } }, b: { value: { text: 'Ho' } } },
  })
  @ApiXmlResponse({ type: Note })
  named(@Body() note) {
    return note;
  }
}

@Controller()
class XmlFirst {
  @Get('first') @ApiXmlResponse({ type: Note, formats: ['xml', 'json'] }) first() {
    return { text: 'Hi' };
  }
}

@Controller()
class Others {
  @Post('upload')
  @ApiConsumes('multipart/form-data', JSON_TYPE)
  @ApiBody({ schema: { properties: { file: { type: 'string', format: 'binary' } } } })
  @ApiProduces('image/png', 'image/svg+xml')
  @ApiOkResponse({ type: String })
  upload() {}

  @Delete('gone')
  @HttpCode(204)
  @ApiResponse({ status: 204 })
  @ApiXmlResponse({ status: 404 })
  gone() {
    throw new NotFoundException();
  }
}

describe.skipIf(!CHROMIUM)('the Format switch', () => {
  let page;
  beforeAll(async () => void (page = await openPage()));
  afterAll(() => page.context().browser().close());

  // Each app has a port, and so a storage, of its own.
  async function visit(options = {}, controllers: any[] = [Notes]) {
    const api = await serve('express', {
      controllers,
      setup: swaggerPage({ deepLinking: false, ...options }),
    });
    await page.goto(`${api.url}/docs`);
    await page.locator('.opblock').first().waitFor();
  }
  const radio = (name) =>
    page.getByRole('radiogroup', { name: 'Format' }).getByRole('radio', { name });
  const checked = () => Promise.all(['JSON', 'XML'].map((name) => radio(name).isChecked()));
  async function toggle(path) {
    const block = page.locator(`.opblock:has([data-path="${path}"])`);
    await block.locator('.opblock-summary-control').click();
    return block;
  }
  const dropdowns = (block) => block.locator('select.content-type');
  const expectTypes = (block, ...types) =>
    expect
      .poll(() => dropdowns(block).evaluateAll((all) => all.map(({ value }) => value)), {
        timeout: 10_000,
      })
      .toEqual(types);

  /** What went out, and what came back, without blanks. */
  async function execute(block) {
    const [reply] = await Promise.all([
      page.waitForResponse(/\/(plain|named|first|gone)$/),
      block.locator('.execute').click(),
    ]);
    const { 'content-type': type, accept } = reply.request().headers();
    return [type, reply.request().postData(), accept, await reply.text()].map((text) =>
      text?.replace(/\s|<\?.*\?>/g, ''),
    );
  }
  const exchange = (text, sent, got = sent) => {
    const body = { [XML]: `<note><text>${text}</text></note>`, [JSON_TYPE]: `{"text":"${text}"}` };
    return [sent, body[sent], got, body[got]];
  };

  it.each(['3.0.0', '3.1.0', '3.2.0'])(
    'is remembered, and XML goes out and comes back in OpenAPI %s',
    async (version) => {
      await visit({ version });
      expect(await checked()).toEqual([true, false]);
      await radio('JSON').press('ArrowRight');
      await page.reload();
      expect(await checked()).toEqual([false, true]);
      for (const path of ['/plain', '/named']) {
        const block = await toggle(path);
        await block.locator('.try-out__btn').click();
        expect(await execute(block)).toEqual(exchange('Hi', XML));
      }
    },
  );

  it.each(['/plain', '/named'])(
    'changes the editor of %s, whether that is open or closed',
    async (path) => {
      await visit();
      const block = await toggle(path);
      await block.locator('.try-out__btn').click();
      expect(await execute(block)).toEqual(exchange('Hi', JSON_TYPE));
      await radio('XML').check();
      expect(await execute(block)).toEqual(exchange('Hi', XML));
      await toggle(path);
      await radio('JSON').check();
      await toggle(path);
      expect(await execute(block)).toEqual(exchange('Hi', JSON_TYPE));
    },
  );

  it('keeps the example that the reader has picked', async () => {
    await visit();
    const block = await toggle('/named');
    await block.locator('.try-out__btn').click();
    await block.locator('.examples-select select').selectOption('b');
    await radio('XML').check();
    expect(await execute(block)).toEqual(exchange('Ho', XML));
  });

  it.each(['/plain', '/named'])('keeps an edited body of %s, with its media type', async (path) => {
    await visit();
    const block = await toggle(path);
    await block.locator('.try-out__btn').click();
    await block.locator('textarea').fill('{"text":"Mine"}');
    await radio('XML').check();
    expect(await execute(block)).toEqual(exchange('Mine', JSON_TYPE, XML));
    await block.getByRole('button', { name: 'Reset' }).click();
    expect(await execute(block)).toEqual(exchange('Hi', XML));
  });

  it('asks for XML after an XML body, unless the reader has chosen the reply', async () => {
    await visit();
    const block = await toggle('/plain');
    await block.locator('.try-out__btn').click();
    const [body, reply] = [0, 1].map((at) => dropdowns(block).nth(at));
    await body.selectOption(XML);
    await expectTypes(block, XML, XML, XML);
    expect(await execute(block)).toEqual(exchange('Hi', XML));
    await body.selectOption(JSON_TYPE);
    await expectTypes(block, JSON_TYPE, JSON_TYPE, JSON_TYPE);

    await body.selectOption(XML);
    await reply.selectOption(JSON_TYPE);
    for (const type of [JSON_TYPE, XML]) await body.selectOption(type);
    await toggle('/plain');
    await toggle('/plain');
    await expectTypes(block, XML, JSON_TYPE, JSON_TYPE);
    expect(await execute(block)).toEqual(exchange('Hi', XML, JSON_TYPE));

    await radio('XML').check();
    await expectTypes(block, XML, XML, XML);
    await body.selectOption(JSON_TYPE);
    await radio('XML').click();
    await expectTypes(block, XML, XML, XML);
  });

  it('sends a named example in the new format, after an edit', async () => {
    await visit();
    const block = await toggle('/named');
    await block.locator('.try-out__btn').click();
    await block.locator('textarea').fill('{"text":"Mine"}');
    await radio('XML').check();
    await block.locator('.examples-select select').selectOption('b');
    expect(await execute(block)).toEqual(exchange('Ho', XML));
  });

  it('leaves alone a dropdown that does not offer both formats', async () => {
    await visit({}, [Notes, Others]);
    const block = await toggle('/upload');
    for (const format of [undefined, 'XML', 'JSON']) {
      if (format) await radio(format).check();
      await expectTypes(block, 'multipart/form-data', 'image/png');
    }
  });

  it('asks for XML where only the errors have content', async () => {
    await visit({}, [Others]);
    await radio('XML').check();
    const block = await toggle('/gone');
    await block.locator('.try-out__btn').click();
    expect((await execute(block)).slice(2)).toEqual([XML, expect.stringMatching(/^<error>/)]);
    await dropdowns(block).selectOption(JSON_TYPE);
    expect((await execute(block)).slice(2)).toEqual([JSON_TYPE, expect.stringMatching(/^{/)]);
  });

  it('starts with the format that all routes list first, if they agree', async () => {
    await visit({}, [XmlFirst]);
    expect(await checked()).toEqual([false, true]);
    await expectTypes(await toggle('/first'), XML);
    await visit({}, [XmlFirst, Notes]);
    expect(await checked()).toEqual([false, false]);
  });

  it('works where the browser forbids storage', async () => {
    await visit();
    await page.evaluate(() =>
      Object.defineProperty(window, 'localStorage', {
        get() {
          throw new Error('Forbidden');
        },
      }),
    );
    await radio('XML').check();
    await expectTypes(await toggle('/plain'), XML, XML, XML);
  });
});
