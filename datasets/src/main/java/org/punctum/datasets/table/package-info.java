/**
 * The columns of the intensity, signals and quality tables. A signal's id is text in the code; the
 * writers take the id's type, so that integer ids are integers in the result too.
 */
package org.punctum.datasets.table;
