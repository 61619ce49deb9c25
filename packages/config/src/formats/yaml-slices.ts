import type * as Yaml from 'yaml';

export type Collection = Yaml.CST.BlockMap | Yaml.CST.BlockSequence | Yaml.CST.FlowCollection;

/** A document that holds some items of `collection`, which the parser has not yet closed. */
export interface Slice {
  readonly collection: Collection;
  readonly document: Yaml.CST.Token[];
}

/** Stands in for the items that were cut from between brackets, so that the commas around them can still be checked. */
const FILLER: Yaml.CST.FlowScalar = { type: 'scalar', offset: 0, indent: 0, source: '_' };

/**
 * The library's tokens and nodes take up to a thousand times the size of a file. This takes the finished items out of
 * every collection that is still open, in the order of the file, so that they can be read and let go.
 */
export function* cutSlices(yaml: typeof Yaml, parser: Yaml.Parser): Generator<Slice> {
  for (const collection of parser.stack) {
    if (!yaml.CST.isCollection(collection)) continue;
    // The parser may still add to the last item.
    const finished = collection.items.length - 1;
    if (finished < 1) continue;
    const { offset, indent } = collection;
    const sign = (type: Yaml.CST.SourceToken['type'], source: string) => ({ type, source, offset, indent });
    const slice = { ...collection, items: collection.items.splice(0, finished) } as Collection;
    if (slice.type === 'flow-collection') {
      (collection as typeof slice).items.unshift({ start: [], key: FILLER, sep: [] });
      slice.items.push({ start: [sign('comma', ',')], key: FILLER, sep: [] });
      slice.end = [slice.start.source === '[' ? sign('flow-seq-end', ']') : sign('flow-map-end', '}')];
    }
    const closer = new yaml.Parser();
    closer.stack = [{ type: 'document', offset, start: [sign('doc-start', '---'), sign('newline', '\n')] }, slice];
    yield { collection, document: [...closer.end()] };
  }
}

/** Needs the composer's option `keepSourceTokens`. */
export function isFiller(node: Yaml.ParsedNode): boolean {
  return node.srcToken === FILLER;
}
