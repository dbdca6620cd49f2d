// The built form of src/common/load-*.ts and src/xsd/load-xsd-code.ts. Bundlers follow a
// `require` of a fixed name, and run that module only when the call is reached.
let entities;
let xml2js;
let xsd;

exports.loadEntities = () => (entities ??= require('entities/decode'));
exports.loadXml2js = () => (xml2js ??= require('xml2js'));
exports.loadXsdCode = () => (xsd ??= require('./xsd.js'));

// For dist/esm/codec.js, which build.js writes.
exports.loadCodec = () => require('./codec.js');
