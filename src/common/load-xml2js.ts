import xml2js from 'xml2js';

/** The built package loads xml2js on the first call: the build puts scripts/on-demand.cjs in this file's place. */
export function loadXml2js(): typeof xml2js {
  return xml2js;
}
