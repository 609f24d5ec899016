ActiveRecord::Schema[7.1].define(version: 2024_01_02_030405) do
  create_enum "mood", ["calm", "wild"]

  create_table "shelves", id: :uuid, force: :cascade do |t|
    t.string "label", null: false, comment: "Größe"
    t.decimal "width", precision: 8, scale: 2
    t.text "tags", default: [], array: true
    t.virtual "code", type: :string, as: "upper(label)"
    t.index ["label"], unique: true
  end

  create_table "books", primary_key: ["shelf_id", "place"] do |t|
    t.references :shelf, polymorphic: true, null: false
    t.column "place", :integer
    t.string "title", null: false
    t.timestamps
  end

  add_column "books", "read", :boolean
  add_foreign_key "books", "shelves"
end
