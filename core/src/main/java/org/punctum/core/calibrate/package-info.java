/** Masks fitted to a known object, and phase steps estimated from the frames alone. */
package org.punctum.core.calibrate;
