ActiveSupport::Inflector.inflections(:en) do |inflect|
  inflect.irregular "loaf", "loaves"
end
