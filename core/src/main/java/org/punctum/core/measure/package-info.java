/**
 * From a complex field to the figures that describe it. Each class is one operation, and {@link
 * org.punctum.core.measure.Procedure} applies them in order.
 */
package org.punctum.core.measure;
