/** The error to expect before measuring: the Cramér–Rao bound, and the best anchor gain. */
package org.punctum.core.forecast;
