import { expect, test } from "vitest";
import { readSections } from "../checker/markdown.js";
import { run, signaturesFor } from "../checker/pages.js";

const PAGE = `
## A call that a test expects to raise

\`\`\`ruby
class Till
  def add(cents) = cents
end

class BaseTest
  def assert_raises(*) = yield
end

class TillTest < BaseTest
  def test_adding
    assert_raises(ArgumentError) { Till.new.add }
    assert_raises(ArgumentError) { Till.new.ad(1) } # error: [no-method]
    assert_raises(IOError) { Till.new.add } # error: [argument-count]
    assert_raises(ArgumentError) do
      Till.new.add(1, 2) # error: [argument-count]
      Till.new.add
    end
  end
end

RSpec.describe Till do
  it { expect { Till.new.total }.to raise_error(NoMethodError) }
  it { expect { Till.new.total }.not_to raise_error } # error: [no-method]
end
\`\`\`

## A stubbed constant

\`\`\`ruby spec/till_spec.rb
class Till; end

RSpec.describe Till do
  before { stub_const("Drawer", Class.new) }
  before { stub_const("#{described_class}::FLOAT", 3) }
  it { [Drawer.new, Till::FLOAT] }
  it { Till::LIMIT } # error: [unknown-constant]
end
\`\`\`

## Specs whose paths end alike are apart

\`\`\`ruby spec/models/admin/user_spec.rb
RSpec.describe "a user" do
  let(:value) { 1 }
  it { value.even? }
end
\`\`\`

\`\`\`ruby spec/requests/admin/user_spec.rb
RSpec.describe "a user" do
  let(:value) { "a" }
  it { value.upcase }
  it { value.even? } # error: [no-method]
end
\`\`\`
`;

test.each(readSections(PAGE))("$title", (section) => {
  for (const { toolchain } of signaturesFor(section)) expect(run("tests", section, toolchain)).toEqual([]);
});
