/** The discrete Fourier transform of a signal that is too large for one task. */
package org.punctum.job.fourier;
