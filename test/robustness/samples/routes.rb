Rails.application.routes.draw do
  root "books#index"
  concern :notable do
    resources :notes, only: %i[index create], shallow: true
  end
  resources :shelves, :cases, concerns: :notable, param: :label do
    resource :lock, except: :edit
    get :dust, on: :member
    collection { post "sort/:order", as: :sort }
  end
  prefix = "old"
  %w[books maps].each { |kind| get "/#{prefix}/#{kind}(/:id)" => "#{kind}#show", as: "#{prefix}_#{kind}" }
  namespace :admin, path: "a" do
    scope "(:locale)", module: :inner, defaults: { format: :json } do
      resources :books, concerns: [:notable]
    end
  end
  mount Shop::Engine => "/shop" if ENV["SHOP"]
  direct(:help) { "/help" }
  draw :routes
end
