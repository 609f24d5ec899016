# frozen_string_literal: true

require "stringio"
require_relative "../build/prompt"

RSpec.describe Roman do
  { 3 => "III", 49 => "XLIX", 1987 => "MCMLXXXVII", 3999 => "MMMCMXCIX" }.each do |number, numeral|
    it "writes #{number} as #{numeral}" do
      expect(Roman.format(number)).to eq(numeral)
    end
  end

  it "reads back every numeral that it writes" do
    expect(Roman::RANGE.map { |number| Roman.parse(Roman.format(number)) }).to eq(Roman::RANGE.to_a)
  end

  it "has no numeral for zero" do
    expect { Roman.format(0) }.to raise_error(Roman::Error, /between 1 and 3999/)
  end

  it "suggests the standard form" do
    expect { Roman.parse("viiii") }.to raise_error(Roman::Error, /9 is written IX/)
  end
end

RSpec.describe Prompt do
  it "carries on after a mistake and stops at the end of input" do
    output = StringIO.new
    Prompt.new(StringIO.new("xq\nxiv\n"), output).run
    expect(output.string).to include("Q is not a Roman digit", "> 14")
  end
end
