(** Compares a number x with the top E(mu) of a periodic tail, in exact arithmetic.

    One vector v of the same period serves both ways. If v is positive and J v <= x v, then E <= x. If the Rayleigh
    quotient of v is at least x, then so is E. *)

From CrowKimura Require Export ExactSums PeriodicTails.

Section Vector.
  Variables (s : Z -> bigQ) (q : Z) (mu x : bigQ).
  Local Open Scope exact_scope.

  Let clear_denominator (scale y : bigQ) :=
    match BigQ.red (scale * y) with BigQ.Qz _ => scale | BigQ.Qq _ d => scale * BigQ.Qz (BigZ.Pos d) end.

  (** Soundness does not depend on this choice, which is made in whole numbers. With K for the minors of x - J, it
      solves every row but row 0. If some K(1..j) is not positive, it is instead zero outside the first such 1..j. *)
  Definition trial_vector : Z -> bigQ :=
    let scale :=
      iterate (fun j scale => clear_denominator scale (x - s j)) (Z.to_nat q) 0 (clear_denominator 1 (mu / 2)) in
    let h := BigQ.red (scale * (mu / 2)) in
    let minors class :=
      rightwards (fun j K => (BigQ.red (scale * (x - s (class j))) * fst K - h * h * snd K, fst K)) 0 q (1, 0) in
    let leading := minors (fun j => j + 1)%Z in
    let trailing := minors (fun j => q - 1 - j)%Z in
    let powers := rightwards (fun _ y => h * y) 0 q 1 in
    let failure :=
      iterate (fun j found => match found with None => require fst (leading j) <=? 0 in Some j | _ => found end)
        (Z.to_nat q) 0 None in
    let component i :=
      match failure with
      | Some j => if ((0 <? i) && (i <=? j))%Z then powers (j - i)%Z * fst (leading (i - 1)%Z) else 0
      | None => if (i =? 0)%Z then fst (leading (q - 1)%Z)
                else powers i * fst (trailing (q - 1 - i)%Z) + powers (q - i)%Z * fst (leading (i - 1)%Z)
      end in
    rightwards (fun i _ => component (i + 1)%Z) 0 (q - 1) (component 0%Z).

  Definition top_at_most :=
    let stored := trial_vector in
    let v j := stored (j mod q)%Z in
    0 <=? mu &? every (fun j => 0 <? v j &? mu / 2 * (v (j - 1)%Z + v (j + 1)%Z) <=? (x - s j) * v j) 0 (q - 1).

  Definition top_at_least :=
    let stored := trial_vector in
    let v j := stored (j mod q)%Z in
    0 <? exact_sum (fun j => v j * v j) 0 (q - 1) &?
    exact_sum (fun j => v j * ((x - s j) * v j - mu * v (j + 1)%Z)) 0 (q - 1) <=? 0.
End Vector.

Section Soundness.
  Context {r : Z -> R} {s : Z -> bigQ} {q : Z} {mu : bigQ} {E : R}.
  Context (Hs : has_period (fun j => ⟦s j⟧) q) (Hr : approaches r (fun j => ⟦s j⟧)) (HE : tail_top r ⟦mu⟧ E).

  Lemma top_at_most_ok x : top_at_most s q mu x = true -> E <= ⟦x⟧.
  Proof.
    unfold top_at_most. generalize (trial_vector s q mu x). cbv zeta. intros v [Hmu rows]%both_ok. passed.
    pose proof (proj1 Hs) as Hq.
    assert (row := fun j => every_ok rows (j mod q)%Z ltac:(generalize (Z.mod_pos_bound j q Hq); lia)). clear rows.
    apply (periodic_supersolution (v := fun j => ⟦v (j mod q)%Z⟧) Hr HE _ Hmu); intros j; specialize (row j);
      cbv beta in row.
    all: rewrite Z.mod_mod, Zminus_mod_idemp_l, Zplus_mod_idemp_l in row by lia; passed.
    - easy.
    - rewrite (period_mod Hs j). lra.
  Qed.

  Lemma top_at_least_ok x : top_at_least s q mu x = true -> ⟦x⟧ <= E.
  Proof.
    unfold top_at_least. generalize (trial_vector s q mu x). cbv zeta. intros v [norm quotient]%both_ok. passed.
    rewrite exact_sum_ok in norm, quotient. pose proof (proj1 Hs) as Hq.
    refine (periodic_subsolution (v := fun j => ⟦v (j mod q)%Z⟧) Hs Hr _ HE _ _ _).
    - split; [easy|]. intros j. now rewrite <- (Z.mod_add j 1 q), Z.mul_1_l by lia.
    - apply Rlt_le_trans with (1 := norm), sum_le. intros j _. autorewrite with exact. lra.
    - apply Rle_trans with (2 := quotient), sum_le. intros j _. unfold form_row. autorewrite with exact. lra.
  Qed.
End Soundness.
