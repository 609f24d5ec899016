import { afterAll, beforeAll, expect } from "vitest";
import { Editor } from "./editor.js";

const FILES = {
  ".gloss.yml": "type_checking_strictness: default\ncheck: [lib]\ndiagnostics:\n  unused-ignore: error\n",
  "src/shop.gl": `module Shop
  # The most that one order holds.
  LIMIT = 10

  type Id = Integer | String

  enum Size
    Small
    Large
  end

  interface Priced
    def price : Integer
  end

  # Something for sale.
  class Item
    attr_reader title : String

    def initialize(@title : String, @cents : Integer = 0)
    end

    # What it costs, in cents.
    def price : Integer
      @cents
    end

    def label(prefix : String, width : Integer = 10, loud: : bool = false)
      prefix + title
    end

    private def secret = 1
  end

  class Gift < Item
    def price : Integer = 0
  end

  abstract class Courier
    abstract def deliver(item : Item) : bool
  end
end
`,
  "sig/ledger.rbs": `class Ledger
  # Writes a sale down.
  def record: (Shop::Item item) -> Integer
end
`,
};

/** One server for a whole test file. Each test types its own `src/main.gl` beside this project. */
export function useShop() {
  const shared = {} as { editor: Editor };
  beforeAll(async () => void (shared.editor = await Editor.start(FILES)));
  afterAll(async () => {
    expect(shared.editor.messages).toEqual([]);
    await shared.editor.stop();
  });
  return shared;
}

export const ITEM = 'item = Shop::Item.new("a")\n';
