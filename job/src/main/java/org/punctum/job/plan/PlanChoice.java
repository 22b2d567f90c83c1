package org.punctum.job.plan;

/** The values of {@code --plan}. */
public enum PlanChoice {
  AUTO,
  WHOLE,
  TILED
}
