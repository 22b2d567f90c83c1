/** Whole signals and tiles, from frames to entries and their quality. */
package org.punctum.core.solve;
