/**
 * Products of decisions: the template design problem of Proll and Smith, with the cat food data of
 * CSPLib problem 2. The uncertainty of demand and the costs are ours.
 */
@NullMarked
package dev.recourse.examples.templates;

import org.jspecify.annotations.NullMarked;
