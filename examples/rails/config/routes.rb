Rails.application.routes.draw do
  root "recipes#index"

  concern :reviewable do
    resources :reviews, only: %i[create destroy], shallow: true
  end

  resources :recipes, only: %i[index show], concerns: :reviewable do
    post :publish, on: :member
    get :quick, on: :collection
  end

  namespace :pantry do
    resources :loaves, only: %i[index show]
  end
end
