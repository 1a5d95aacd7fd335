import { REDUCED_MOTION } from "../view/file-model.ts";
import type { Player } from "../view/player.ts";

/**
 * Stops an animation for as long as it is off screen. Also pauses it if the user turns on the
 * reduced-motion preference. Returns a function that stops observing both.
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
