/**
 * The farmer of Birge and Louveaux: continuous decisions, held in a domain class, over one year or
 * several.
 */
@NullMarked
package dev.recourse.examples.farm;

import org.jspecify.annotations.NullMarked;
