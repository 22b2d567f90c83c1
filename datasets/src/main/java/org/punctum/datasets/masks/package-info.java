/** The table of measured masks. */
package org.punctum.datasets.masks;
