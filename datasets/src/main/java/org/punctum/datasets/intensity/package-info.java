/** The rules of the intensity table: its columns, and how rows add up to a signal's frames. */
package org.punctum.datasets.intensity;
