/** A quantified Boolean formula as a model, which shows that solving one is PSPACE-hard. */
@NullMarked
package dev.recourse.examples.qbf;

import org.jspecify.annotations.NullMarked;
