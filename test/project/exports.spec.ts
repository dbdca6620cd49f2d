import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { createProgram } from '../support/compiler.js';

// A name that is released stays. Add to these lists with care, and never take from them.
const EXPORTS = {
  'src/index.ts': {
    values:
      'ApiXmlBody ApiXmlResponse ParseXmlPipe XmlAttribute XmlElement XmlIgnore XmlInterceptor XmlItems XmlList XmlModule XmlNegotiated XmlReadError XmlRoot XmlText XmlWriteError createXmlCodec rawXml swaggerUiPlugin withXml xml2jsDocument',
    types:
      'ApiXmlBodyOptions ApiXmlResponseOptions XmlCodec XmlCodecOptions XmlItemStream XmlListOptions XmlModuleOptions XmlPropertyOptions XmlRootOptions',
  },
  'src/testing/index.ts': { values: 'verifyXmlDocument verifyXmlResponse', types: 'XmlReply' },
};

const program = createProgram(Object.keys(EXPORTS));
const checker = program.getTypeChecker();

it.each(Object.entries(EXPORTS))(
  '%s exports just these, each with an example in its JSDoc',
  async (file, { values, types }) => {
    const symbols = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(file)),
    );
    expect(Object.keys(await import(resolve(file))).sort()).toEqual(values.split(' '));
    expect(symbols.map(({ name }) => name).sort()).toEqual(`${values} ${types}`.split(' ').sort());

    const hasExample = (symbol) =>
      checker
        .getAliasedSymbol(symbol)
        .getJsDocTags()
        .some(({ name, text }) => name === 'example' && text?.length);
    expect(symbols.filter((symbol) => !hasExample(symbol)).map(({ name }) => name)).toEqual([]);
  },
);
