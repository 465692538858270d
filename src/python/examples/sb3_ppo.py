"""PPO by Stable-Baselines3. Run it by hand, or `bjc run sb3_ppo.yaml`."""

from stable_baselines3 import PPO

import bjc

run = bjc.init(learning_rate=1e-3, ent_coef=0.01, n_steps=64, batch_size=256)
model = PPO("MlpPolicy", bjc.sb3.vec_env(run, 16), n_epochs=4, gamma=1, **run.params)
model = run.resume(model)  # Without this line, a run that is cut off starts again.
bjc.sb3.learn(model, run)
