/**
 * TIFF and BigTIFF. Strips and tiles are read here, because TwelveMonkeys lacks Zstandard and
 * ImageJ's large stacks and decodes a page whole; it decodes the JPEG and fax compressions for us.
 */
package org.punctum.datasets.detector.tiff;
