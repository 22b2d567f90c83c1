/**
 * The simulations behind Figures 3 to 6 of Pohl, Yang and Boche, "Phase Retrieval from Low-Rate
 * Samples" (2014), as seeded Spark jobs.
 */
package org.punctum.job.experiment;
