/** The job that fits masks to a table of frames. */
package org.punctum.job.calibrate;
