// The order of docs/reference.md. Every export must be in one group.

export const GROUPS = [
  {
    title: 'The module',
    guides: '[Add XML to an existing API](existing-api.md), [Warning codes](warnings.md)',
    exports: ['XmlModule', 'XmlModuleOptions'],
  },
  {
    title: 'Replies',
    guides: '[Send XML replies](negotiation.md)',
    exports: [
      'ApiXmlResponse',
      'ApiXmlResponseOptions',
      'XmlNegotiated',
      'XmlInterceptor',
      'rawXml',
      'xml2jsDocument',
    ],
  },
  {
    title: 'Request bodies',
    guides: '[Accept XML bodies](bodies.md), [Read a large body item by item](large-bodies.md)',
    exports: ['ApiXmlBody', 'ApiXmlBodyOptions', 'ParseXmlPipe', 'XmlItems', 'XmlItemStream'],
  },
  {
    title: 'Classes',
    guides: "[Map a class to XML](mapping.md), [Match a partner's XML](partners.md)",
    exports: [
      'XmlRoot',
      'XmlRootOptions',
      'XmlElement',
      'XmlAttribute',
      'XmlText',
      'XmlPropertyOptions',
      'XmlList',
      'XmlListOptions',
      'XmlIgnore',
    ],
  },
  {
    title: 'XML without a route',
    guides: "[Call a partner's XML API](calling.md)",
    exports: ['createXmlCodec', 'XmlCodec', 'XmlCodecOptions'],
  },
  {
    title: 'Errors',
    guides: '[Error codes](errors.md), [Warning codes](warnings.md)',
    exports: ['XmlReadError', 'XmlWriteError'],
  },
  {
    title: 'Swagger',
    guides: '[Show XML in Swagger](openapi.md)',
    exports: ['swaggerUiPlugin', 'withXml'],
  },
  {
    title: 'Testing',
    guides: '[Test your XML routes](testing.md)',
    exports: ['verifyXmlDocument', 'verifyXmlResponse', 'XmlReply'],
  },
];

/** Types that are not exported, but that several exports share. Each gets one heading. */
export const SHARED = {
  PayloadOptions: 'Options for bodies and replies',
  ReadOptions: 'Options for reading',
  WriteOptions: 'Options for writing',
  Dialect: 'Options for the charset and empty elements',
  NamespaceOptions: 'Options for namespaces',
  RootOption: 'Root',
  BodyLimits: 'Limits',
};
