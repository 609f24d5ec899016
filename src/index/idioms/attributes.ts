import * as ruby from "../../frontend/ruby/nodes.js";
import { methodEntry } from "../collector.js";
import { setElsewhere } from "../variables.js";
import { type Idiom, type Idioms, methodNames } from "./idiom.js";

function attribute(reads: boolean, alwaysWrites: boolean): Idiom {
  return {
    receiver: "module",
    rewrite: (call) => {
      const { collector, context, table, args, node } = call;
      // `attr :name, true` is an old spelling of `attr_accessor`.
      const flag = args.find((arg) => arg instanceof ruby.TrueNode || arg instanceof ruby.FalseNode);
      const writes = alwaysWrites || flag instanceof ruby.TrueNode;
      const nodes = args.filter((arg) => arg !== flag);
      const names = methodNames(call, nodes, [...(reads ? [""] : []), ...(writes ? ["="] : [])]);
      if (writes && names.length < nodes.length) collector.open(table.body, "variables");
      const doc = collector.docAbove(collector.file.spanOf(node.location));
      for (const given of names) {
        const type = collector.file.annotations.members.get(given.offset);
        const variable = `@${given.name}`;
        const entry = { ...methodEntry(given, table, context), doc, variable, type };
        if (reads) collector.addMethod(table, { kind: "reader", ...entry });
        if (writes) collector.addMethod(table, { kind: "writer", ...entry, name: `${given.name}=` });
        if (type) {
          const declared = { name: variable, span: given.span, doc, side: table.side, type, implied: true };
          collector.body(table.body).variables.push(declared);
        } else if (writes) setElsewhere(collector, table, variable, given.span);
        collector.addSymbol(context, "attribute", given.name, given.span, node);
      }
    },
  };
}

export const ATTRIBUTE_IDIOMS: Idioms = {
  attr: attribute(true, false),
  attr_reader: attribute(true, false),
  attr_writer: attribute(false, true),
  attr_accessor: attribute(true, true),
};
