/** Advice on an exposure, in words. */
package org.punctum.job.advise;
