/**
 * The sparse Cholesky factorisation that the interior-point methods share.
 *
 * <ul>
 *   <li>{@code SparseLdl}: the factors, and solving with them. Start here.
 *   <li>{@code MinimumFill}: the order of the pivots.
 *   <li>{@code Supernodes}: the pattern of the factors, in dense blocks.
 *   <li>{@code BlockUpdate}: the dense kernel, where most of the time goes.
 * </ul>
 */
@org.jspecify.annotations.NullMarked
package dev.trestle.real.cholesky;
