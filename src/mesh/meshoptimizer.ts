import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';

/**
 * The library starts to compile as soon as it is imported. Where WebAssembly is forbidden that fails, and
 * would reach the page as an unhandled rejection. So this always resolves, and `canRunWebAssembly` says
 * whether the library can be called.
 */
export const meshoptimizerSettled = Promise.allSettled([MeshoptClusterizer.ready, MeshoptSimplifier.ready]);
