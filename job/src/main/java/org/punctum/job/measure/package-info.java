/** The command {@code measure}: from a result's signals to maps, a table of figures and a page. */
package org.punctum.job.measure;
