/** `names.txt` lists only the methods of Rails' mixins. These are the constants in them that applications use. */
export const CONSTANTS_OF_MIXINS: Readonly<Record<string, string>> = {
  "AbstractController::Rendering": "DEFAULT_PROTECTED_INSTANCE_VARIABLES",
  "ActionController::AllowBrowser": "BrowserBlocker",
  "ActionController::DataStreaming": "DEFAULT_SEND_FILE_DISPOSITION DEFAULT_SEND_FILE_TYPE",
  "ActionController::Live": "Buffer ClientDisconnected Response SSE",
  "ActionController::ParamsWrapper": "EXCLUDE_PARAMETERS Options",
  "ActionController::Railties": "Helpers",
  "ActionController::Redirecting": "OpenRedirectError PathRelativeRedirectError UnsafeRedirectError",
  "ActionController::Renderers": "All RENDERERS",
  "ActionController::Rendering": "RENDER_FORMATS_IN_PRIORITY",
  "ActionController::RequestForgeryProtection":
    "AUTHENTICITY_TOKEN_LENGTH CSRF_TOKEN CookieStore ProtectionMethods SessionStore",
  "ActionController::Testing": "Functional",
  "ActionDispatch::Routing::PolymorphicRoutes": "HelperMethodBuilder",
  "ActionText::Attachable": "LOCATOR_NAME",
  "ActionView::Helpers": "DateTimeSelector FormBuilder",
  "ActionView::Helpers::AssetUrlHelper": "ASSET_EXTENSIONS ASSET_PUBLIC_DIRECTORIES URI_REGEXP",
  "ActionView::Helpers::AtomFeedHelper": "AtomBuilder AtomFeedBuilder",
  "ActionView::Helpers::CacheHelper": "UncacheableFragmentError",
  "ActionView::Helpers::DateHelper": "MINUTES_IN_QUARTER_YEAR MINUTES_IN_THREE_QUARTERS_YEAR MINUTES_IN_YEAR",
  "ActionView::Helpers::JavaScriptHelper": "JS_ESCAPE_MAP",
  "ActionView::Helpers::NumberHelper": "InvalidNumberError",
  "ActionView::Helpers::TagHelper": "BOOLEAN_ATTRIBUTES TagBuilder",
  "ActionView::Helpers::Tags": `Base CheckBox Checkable CollectionCheckBoxes CollectionHelpers CollectionRadioButtons
    CollectionSelect ColorField DateField DateSelect DatetimeField DatetimeLocalField DatetimeSelect EmailField FileField
    GroupedCollectionSelect HiddenField Label MonthField NumberField PasswordField Placeholderable RadioButton RangeField
    SearchField Select SelectRenderer TelField TextArea TextField TimeField TimeSelect TimeZoneSelect Translator UrlField
    WeekField WeekdaySelect`,
  "ActionView::Helpers::TextHelper": "Cycle",
  "ActionView::RecordIdentifier": "JOIN NEW",
  "ActiveRecord::Querying": "QUERYING_METHODS",
  "ActiveSupport::Configurable": "Configuration",
  "ActiveSupport::CurrentAttributes": "TestHelper",
  "ActiveSupport::Inflector": "Inflections",
  "ActiveSupport::NumberHelper": `NumberConverter NumberToCurrencyConverter NumberToDelimitedConverter
    NumberToHumanConverter NumberToHumanSizeConverter NumberToPercentageConverter NumberToPhoneConverter
    NumberToRoundedConverter RoundingHelper`,
};
