import { REDUCED_MOTION } from "../view/file-model.ts";
import type { Player } from "../view/player.ts";

/**
 * Suspends an animation while it is off screen, and pauses it if the user turns on reduced motion.
 * Returns a function that stops observing.
 */
export function playWhileVisible(player: Player, element: Element): () => void {
  const observer = new IntersectionObserver((entries) => {
    for (const { isIntersecting } of entries) player.setVisible(isIntersecting);
  });
  observer.observe(element);

  const preference = matchMedia(REDUCED_MOTION);
  const onChange = () => preference.matches && player.pause();
  preference.addEventListener("change", onChange);
  return () => {
    observer.disconnect();
    preference.removeEventListener("change", onChange);
  };
}
