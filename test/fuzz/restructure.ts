import { DOMParser, XMLSerializer } from '@xmldom/xmldom';
import type { Random } from './random.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const TEXTS = ['', ' ', '\n  ', '1', ' 1 ', '-0', '1e3', '1.5', 'true', 'x', 'a b', 'INF'];

/** The DOM cannot hold an element named xmlns, which XML allows, so it is renamed meanwhile. */
export function toDom(xml: string): any {
  return new DOMParser().parseFromString(xml.replace(/xmlns(?![:=])/g, 'xmlnz'), 'text/xml');
}

export function toBytes(document): Buffer {
  return Buffer.from(new XMLSerializer().serializeToString(document).replaceAll('xmlnz', 'xmlns'));
}

/** One or two edits of a document's elements, which leave most documents well-formed. */
export function restructure(random: Random, document) {
  for (let left = 1 + random.below(2); left > 0; left--) {
    const all = [...document.getElementsByTagName('*')];
    const [element, other] = [random.pick(all), random.pick(all)];
    const parent = element.parentNode;
    const name = random.oneIn(4) ? random.pick(['z', 'entry', '__proto__']) : other.localName;
    const recast = (namespace, tag) => {
      const copy = document.createElementNS(namespace, tag);
      for (const each of [...element.attributes])
        if (each.name !== 'xmlns') copy.setAttributeNS(each.namespaceURI, each.name, each.value);
      while (element.firstChild) copy.appendChild(element.firstChild);
      parent.replaceChild(copy, element);
    };
    const anywhere = [
      () => element.appendChild(other.cloneNode(true)),
      () => (element.textContent = random.pick(TEXTS)),
      () => element.appendChild(document.createTextNode(random.pick(TEXTS))),
      () => element.appendChild(document.createCDATASection(random.pick(TEXTS))),
      () => element.insertBefore(document.createComment('c'), element.firstChild),
      () => element.setAttribute(name, random.pick(TEXTS)),
      () => element.setAttributeNS(XSI, 'xsi:nil', random.pick(['true', 'false', '1'])),
      () => element.setAttributeNS(XSI, 'xsi:type', name),
      () =>
        element.attributes[0] && element.removeAttributeNode(random.pick([...element.attributes])),
    ];
    const belowRoot = [
      () => parent.removeChild(element),
      () => parent.insertBefore(element.cloneNode(true), element),
      () => element.contains(other) || other.appendChild(element),
      () => recast(element.namespaceURI, name),
      () => recast(random.pick(['urn:a', 'urn:z']), `z:${element.localName}`),
      () => {
        const wrapper = other.cloneNode(false);
        parent.replaceChild(wrapper, element);
        wrapper.appendChild(element);
      },
    ];
    random.pick(parent === document || random.oneIn(2) ? anywhere : belowRoot)();
  }
  return document;
}
