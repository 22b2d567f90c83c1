/** The first pass over a source: which signals it holds, and where their rows lie. */
package org.punctum.job.catalog;
