import { describe, expect, test } from "vitest";
import { Inflector } from "../../../src/frameworks/rails/inflector.js";
import { readRoutes } from "../../../src/frameworks/rails/routes/reader.js";
import { findRuby, lacks, runProgram } from "../../support/rubies.js";
import { builtinToolchain } from "../../support/memory-project.js";

const ruby = findRuby("3.1", ["action_controller"]);

const ROUTES = String.raw`
  root "home#show"
  get "about" => "pages#about"
  get "help/getting-started", to: "pages#start"
  get "pages/:slug(/:part)", to: "pages#show", as: :page
  get "files/*path", to: "files#show", as: "file"
  get "unnamed/:id", to: "pages#show"
  get "hidden" => "pages#hidden", :as => nil
  match "ping", to: "pages#ping", via: :all
  concern(:commented) { resources :comments, only: %i[index edit] }
  resources :people, :sheep, except: :edit, concerns: :commented
  resources :posts, param: :slug, as: :articles do
    get :preview
    post :publish, on: :member
    get "by-month/:month", action: :month, on: :collection, as: :monthly
    collection { get :search }
    new { get :draft }
    resource :cover, only: %i[new create] do
      get :crop
      resources :versions, only: :show
    end
    namespace(:admin) { resources :flags, only: :index }
    root "posts#home"
  end
  namespace :api, path: "v1" do
    root "status#show"
    resources :teams, shallow: true do
      resources :members do
        resources :badges, only: %i[index show]
      end
    end
    scope as: :old, module: :legacy do
      get "stats", to: "stats#show"
    end
  end
  scope only: :index do
    constraints(id: /\d+/) { resources :tags }
  end
  %w[terms privacy].each { |page| get page, to: "pages##{page}", as: "#{page}_page" }
  controller(:sessions) { get "login" => :new }
  resources :exports, only: :show, path: "out/:kind", defaults: { kind: "csv" }
`;

const SCRIPT = `
  require "action_controller"
  require "json"
  set = ActionDispatch::Routing::RouteSet.new
  set.draw { eval($stdin.read) }
  puts JSON.generate(set.named_routes.to_h { |name, route| [name, route.required_parts - route.defaults.keys] })`;

describe.skipIf(lacks(ruby, "Ruby with Action Pack"))("routes", () => {
  test("get the names and segments that Rails gives them", () => {
    const { stdout, stderr } = runProgram(ruby!.executable, ["-e", SCRIPT], { input: ROUTES });
    const text = `Rails.application.routes.draw do\n${ROUTES}end\n`;
    const parse = () => builtinToolchain.parser.parse("/routes.rb", text, { language: "ruby", isGeneric: () => false });
    const routes = readRoutes(
      [{ path: "/routes.rb", name: "config/routes.rb", text, parse }],
      new Inflector([]),
      false,
    );
    expect(stdout, stderr).not.toBe("");
    expect(Object.fromEntries([...routes.named].map(([name, { required }]) => [name, required]))).toEqual(
      JSON.parse(stdout),
    );
    expect(routes.unknownCalls).toEqual([]);
  });
});
