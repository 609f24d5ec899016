ActiveRecord::Schema.define do
  create_table :projects, if_not_exists: true do |t|
    t.string :name, null: false
  end

  create_table :contexts, if_not_exists: true do |t|
    t.string :name, null: false
  end

  create_table :tasks, if_not_exists: true do |t|
    t.string :title, null: false
    t.boolean :done, null: false, default: false
    t.references :project, index: false
    t.references :context, index: false
  end
end
