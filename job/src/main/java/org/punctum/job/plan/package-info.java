/** How each signal is reconstructed: whole in one task, or in tiles across executors. */
package org.punctum.job.plan;
