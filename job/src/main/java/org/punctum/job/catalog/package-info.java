/** The first pass over an intensity table: which signals it holds, and where their rows lie. */
package org.punctum.job.catalog;
