// The outline as React components. All that comes from the document is rendered as text.
import type { Component, React, Rendered } from '../../unpromised/swagger-ui/system.js';
import { addStyles } from '../styles.js';
import { firstOpen } from './first-open.js';
import { childrenOf, isGroup, join, type Phrase, type Row } from './row.js';
import { describeGroup, describeOccurs } from './wording.js';

/** A list of more values than this is cut to its first few. */
const MOST_VALUES = 12;
const FIRST_VALUES = 8;

export interface Link {
  readonly url: string;
  readonly text: string;
}

interface RowProps {
  readonly row: Row;
  /** The rows around it, outermost first. */
  readonly around: readonly Row[];
}

export function outlineView(React: React, rows: readonly Row[], link?: Link): Component<object> {
  const h = React.createElement;
  const openAtFirst = firstOpen(rows);
  const anchor =
    link && h('a', { href: link.url, target: '_blank', rel: 'noopener noreferrer' }, link.text);

  function Values({ values }: { values: readonly string[] }): Rendered {
    const [isWhole, setWhole] = React.useState(false);
    const isLong = values.length > MOST_VALUES;
    const shown = isLong && !isWhole ? values.slice(0, FIRST_VALUES) : values;
    const button = { type: 'button', 'aria-expanded': isWhole, onClick: () => setWhole(!isWhole) };
    const more = isWhole ? 'show fewer' : `and ${values.length - FIRST_VALUES} more`;
    return h(
      React.Fragment,
      null,
      shown.flatMap((value, key) => [key > 0 && ' ', h('code', { key }, value || '""')]),
      isLong && ' ',
      isLong && h('button', { ...button, className: 'xml-more' }, more),
    );
  }

  function Line({ row, around }: RowProps): Rendered {
    const [isOpen, setOpen] = React.useState(isGroup(row) || openAtFirst.has(row));
    const children = childrenOf(row);
    const group = isGroup(row) ? describeGroup(row) : undefined;
    const same = row.content && around.find(({ content }) => content === row.content);
    const details: Phrase[] = [
      ...(group ? [[group.meaning]] : []),
      ...((!isOpen && row.summary) || []),
      ...row.details,
      ...(same ? [[`recursive: the same content as ${same.name}`]] : []),
    ];
    const name = group?.name ?? row.name;
    const toggle = { type: 'button', 'aria-expanded': isOpen, onClick: () => setOpen(!isOpen) };
    return h(
      'li',
      null,
      h(
        'div',
        { className: `xml-row xml-${row.kind}` },
        h(
          'span',
          {
            className: 'xml-name',
            title: row.namespace || undefined,
            style: { '--depth': around.length },
          },
          children.length > 0 && !group ? h('button', toggle, name) : name,
        ),
        h('span', { className: 'xml-occurs' }, row.occurs && describeOccurs(row.occurs)),
        h(
          'span',
          { className: 'xml-details' },
          row === rows[0] && anchor,
          join(details, ', ').map((part, key) =>
            typeof part === 'string' ? part : h(Values, { key, values: part }),
          ),
        ),
        h('span', { className: 'xml-description' }, row.description),
      ),
      isOpen && children.length > 0 && list(children, [...around, row]),
    );
  }

  function list(items: readonly Row[], around: readonly Row[]): Rendered {
    return h(
      'ul',
      null,
      items.map((row, key) => h(Line, { key, row, around })),
    );
  }

  return function Outline() {
    React.useLayoutEffect(addStyles, []);
    return h(
      'div',
      { className: 'model-box xml-outline', role: 'group', 'aria-label': 'XML outline' },
      h('div', { className: 'xml-rows' }, list(rows, [])),
    );
  };
}
