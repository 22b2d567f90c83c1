/** Reconstructs a DataFrame, whose rows have no addresses and so must be shuffled. */
package org.punctum.job.dataframe;
