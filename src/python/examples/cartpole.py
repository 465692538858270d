"""PPO on CartPole, to show a sweep that has no blackjack: `bjc run cartpole.yaml`."""

from stable_baselines3 import PPO
from stable_baselines3.common.env_util import make_vec_env

import bjc

run = bjc.init(learning_rate=3e-4, gamma=0.99, gae_lambda=0.95, n_epochs=10)
envs = make_vec_env("CartPole-v1", n_envs=16)
model = PPO("MlpPolicy", envs, n_steps=64, batch_size=512, **run.params)
model = run.resume(model)
bjc.sb3.learn(model, run)
