ActiveRecord::Schema.define(version: 1) do
  create_table "cooks", force: :cascade do |t|
    t.string "name", null: false
    t.string "email"
    t.string "password_digest", null: false
    t.text "preferences"
    t.date "joined_on"
  end

  create_table "recipes", force: :cascade do |t|
    t.string "type"
    t.string "title", null: false
    t.text "summary"
    t.integer "minutes", null: false
    t.integer "status", default: 0, null: false
    t.boolean "vegan", default: false, null: false
    t.decimal "cost", precision: 6, scale: 2
    t.integer "cook_id", null: false
    t.datetime "published_at"
    t.datetime "created_at", null: false
    t.datetime "updated_at", null: false
  end

  create_table "reviews", force: :cascade do |t|
    t.string "subject_type", null: false
    t.integer "subject_id", null: false
    t.integer "author_id"
    t.integer "stars", null: false
    t.text "body"
  end

  create_table "pantry_loaves", force: :cascade do |t|
    t.string "name", null: false
    t.float "kilograms", null: false
  end
end
