/** Turns raw counts into intensities: dark, flat and exposure, with every bad value marked lost. */
package org.punctum.datasets.detector.correction;
