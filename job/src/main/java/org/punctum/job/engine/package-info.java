/**
 * Runs tasks. {@link org.punctum.job.engine.Splitter} divides work into tasks, and {@link
 * org.punctum.job.engine.Partitioned} runs them on Spark or, if the work is small, on the driver.
 */
package org.punctum.job.engine;
