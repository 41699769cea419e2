(** The first two moments of the distance, from the balance of selection and mutation. *)

From CrowKimura Require Export Statement Comparison.

Lemma drift {m lambda p} (g : Z -> R) :
  irreducible m -> equilibrium m lambda p ->
  sum (fun i => (g i * fitness m i + forward m i * (g (i + 1)%Z - g i) + backward m i * (g (i - 1)%Z - g i)) * p i)
    0 (size m) = lambda * sum (fun i => g i * p i) 0 (size m).
Proof.
  intros Hm He. pose proof (size_nonneg Hm).
  apply by_parts
    with (w := fun i => if (i <=? size m)%Z then g (i - 1)%Z * backward m i * p i - g i * from_below m p i else 0).
  - easy.
  - rewrite (backward_first Hm). unfold from_below. compare_classes. ring.
  - now compare_classes.
  - intros i Hi. generalize (f_equal (Rmult (g i)) (balance He i Hi)). unfold from_below at 3, from_above.
    rewrite Z.add_simpl_r. compare_classes; [lra|]. replace i with (size m) by lia. rewrite (forward_last Hm). lra.
Qed.

Section PerSite.
  Context {N : Z} {r : Z -> R} {mu mu_back lambda : R} {p : Z -> R}.
  Local Notation m := (crow_kimura N r mu mu_back).
  Context (HN : (1 <= N)%Z) (Hm : irreducible m) (He : equilibrium m lambda p).

  (** The rates for the whole sequence, and for one site in each direction. *)
  Local Notation whole := (forward m 0).
  Local Notation f := (forward m (N - 1)).
  Local Notation b := (backward m 1).
  Let selected n := sum (fun i => IZR i ^ n * r i * p i) 0 N.

  Lemma moment_equation n c0 c1 c2 :
    (forall i, forward m i * (IZR (i + 1) ^ n - IZR i ^ n) + backward m i * (IZR (i - 1) ^ n - IZR i ^ n)
               = c0 + c1 * IZR i + c2 * IZR i ^ 2) ->
    lambda * moment m p n = selected n + c0 + c1 * moment m p 1 + c2 * moment m p 2.
  Proof.
    intros H. unfold moment, selected. rewrite !total_sum, <- (drift _ Hm He) by apply Hm.
    rewrite <- (Rmult_1_r c0), <- (frequency_sum He (size_nonneg Hm)), <- !sum_scal, <- !sum_plus. apply sum_ext.
    intros i _. rewrite (Rplus_assoc (_ * fitness m i)), H. simpl. ring.
  Qed.

  Lemma first_moment : moment m p 1 * (lambda + (f + b)) = selected 1 + whole.
  Proof.
    apply IZR_le in HN as pos.
    enough (lambda * moment m p 1 = selected 1 + whole + - (f + b) * moment m p 1 + 0 * moment m p 2) by lra.
    apply moment_equation. intros i. simpl. rewrite !minus_IZR, plus_IZR. field. lra.
  Qed.

  Lemma second_moment :
    moment m p 2 * (lambda + 2 * (f + b)) = selected 2 + whole + (2 * whole + (b - f)) * moment m p 1.
  Proof.
    apply IZR_le in HN as pos.
    enough (lambda * moment m p 2
              = selected 2 + whole + (2 * whole + (b - f)) * moment m p 1 + -2 * (f + b) * moment m p 2) by lra.
    apply moment_equation. intros i. simpl. rewrite !minus_IZR, plus_IZR. field. lra.
  Qed.
End PerSite.
