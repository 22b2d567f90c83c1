/**
 * Detector files become an intensity table: list them, read their headers, group their frames into
 * signals, and correct and write those frames in tasks.
 */
package org.punctum.job.ingest;
