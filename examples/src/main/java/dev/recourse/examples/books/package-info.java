/**
 * Chance constraints over several stages: the book production problem of Tarim, Manandhar and Walsh
 * (2006). The data is ours.
 */
@NullMarked
package dev.recourse.examples.books;

import org.jspecify.annotations.NullMarked;
