/** Shuffles intensities to the tasks that solve them, where tasks cannot fetch them by address. */
package org.punctum.job.gather;
