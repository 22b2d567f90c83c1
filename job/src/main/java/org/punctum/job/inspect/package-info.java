/** Describes detector files, tables and results. Small ones are read without starting Spark. */
package org.punctum.job.inspect;
