/** The discrete Fourier transform of an array in memory. */
package org.punctum.core.fourier;
