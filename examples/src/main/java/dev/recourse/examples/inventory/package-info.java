/**
 * How much to order in each period when demand is uncertain: for the least expected cost, for less
 * risk, for a steady plan, or for a service level. The data is from Tarim, Manandhar and Walsh,
 * <i>Stochastic Constraint Programming: A Scenario-Based Approach</i> (2006), Table 2.
 */
@NullMarked
package dev.recourse.examples.inventory;

import org.jspecify.annotations.NullMarked;
