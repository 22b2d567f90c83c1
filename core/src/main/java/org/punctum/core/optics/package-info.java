/** How an instrument measures: its ensemble, its masks, and where the blocks lie in a frame. */
package org.punctum.core.optics;
