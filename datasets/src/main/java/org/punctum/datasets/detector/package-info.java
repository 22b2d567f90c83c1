/** Detector files of every format, seen as stacks of frames. */
package org.punctum.datasets.detector;
