/**
 * Works out what each expression of a model's methods depends on: data, stochastic values or
 * decisions. A method is analysed once for each way in which it is called, again and again until
 * nothing changes. What cannot be translated is found here, before anything is written.
 */
@NullMarked
package dev.recourse.processor.analysis;

import org.jspecify.annotations.NullMarked;
