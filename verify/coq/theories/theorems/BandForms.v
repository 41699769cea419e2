(** Lemma 1.1 of docs/theorems.md, left pivots against the quadratic form, and the closure that it gives.

    The matrix is symmetric and tridiagonal, with the diagonal D j and the entry - c j between j and j + 1. *)

From CrowKimura Require Export BandTheorem TailSpectrum.

Definition form_term (D c v : Z -> R) (j : Z) : R := D j * v j ^ 2 - 2 * c (j - 1)%Z * v (j - 1)%Z * v j.

Definition pivots_from (D c : Z -> R) (a : Z) (d : Z -> R) : Prop :=
  d a = D a /\ forall j, (a <= j)%Z -> d (j + 1)%Z = D (j + 1)%Z - c j ^ 2 / d j.

Lemma pivots_exist D c a : exists d, pivots_from D c a d.
Proof.
  set (step k x := D (a + Z.of_nat k + 1)%Z - c (a + Z.of_nat k)%Z ^ 2 / x).
  exists (fun j => nat_rect (fun _ => R) (D a) step (Z.to_nat (j - a))). split; [now rewrite Z.sub_diag|].
  intros j Hj. replace (Z.to_nat (j + 1 - a)) with (S (Z.to_nat (j - a))) by lia. cbn [nat_rect]. unfold step at 1.
  now replace (a + Z.of_nat (Z.to_nat (j - a)))%Z with j by lia.
Qed.

Lemma sum_shrink g a k b : (a <= k <= b)%Z -> (forall j, (k < j)%Z -> g j = 0) -> sum g a b = sum g a k.
Proof. intros Hk H. rewrite (sum_split g a k b), (sum_zero g (k + 1)); try lia; [ring|]. intros. apply H. lia. Qed.

Section Pivots.
  Context {D c d : Z -> R} {a : Z} (Hd : pivots_from D c a d).

  Lemma form_of_pivots b v :
    (a <= b)%Z -> (forall j, (a <= j <= b)%Z -> 0 < d j) -> c (a - 1)%Z = 0 -> 0 <= sum (form_term D c v) a b.
  Proof.
    intros Hb pos edge. destruct Hd as [first next].
    apply Rle_trans with (d b * v b ^ 2); [apply Rmult_le_pos; [apply Rlt_le, pos; lia | apply pow2_ge_0]|].
    apply (upward (fun k => d k * v k ^ 2 <= sum (form_term D c v) a k) a b); [| |lia].
    - rewrite sum_one, first. unfold form_term. rewrite edge. lra.
    - intros j Hj IH. specialize (pos j ltac:(lia)). rewrite sum_last, next by lia. unfold form_term at 2.
      rewrite Z.add_simpl_r. generalize (Rmult_le_pos _ _ (Rlt_le _ _ pos) (pow2_ge_0 (v j - c j / d j * v (j + 1)%Z))).
      replace (d j * (_ - _) ^ 2) with (d j * v j ^ 2 - 2 * c j * v j * v (j + 1)%Z + c j ^ 2 / d j * v (j + 1)%Z ^ 2)
        by (field; lra). lra.
  Qed.

  (** A smaller diagonal D' still has a form that is not negative. *)
  Lemma pivots_of_form D' b :
    (forall j, (a <= j <= b)%Z -> D' j < D j) -> (forall v, v (a - 1)%Z = 0 -> 0 <= sum (form_term D' c v) a b) ->
    forall j, (a <= j <= b)%Z -> 0 < d j.
  Proof.
    intros less semidefinite. destruct Hd as [first next].
    set (attained k := forall x, exists v, v k = x /\ (forall j, (j < a \/ k < j)%Z -> v j = 0) /\
                                 sum (form_term D' c v) a k <= (d k - D k + D' k) * x ^ 2).
    assert (positive : forall k, (a <= k <= b)%Z -> attained k -> 0 < d k).
    { intros k Hk H. destruct (H 1) as (v & _ & outside & small).
      generalize (semidefinite v ltac:(apply outside; lia)), (less k Hk). rewrite (sum_shrink _ a k b Hk); [lra|].
      intros j Hj. unfold form_term. rewrite (outside j) by lia. ring. }
    intros j Hj. apply positive; [easy|]. revert j Hj. apply upward.
    - intros x. exists (fun j => if (j =? a)%Z then x else 0). rewrite sum_one, first. unfold form_term.
      repeat split; intros; compare_classes; lra.
    - intros k Hk IH x. pose proof (positive k ltac:(lia) IH) as pos.
      destruct (IH (c k / d k * x)) as (v & last & outside & small).
      exists (fun j => if (j =? k + 1)%Z then x else v j). split; [now rewrite Z.eqb_refl|].
      split; [intros; compare_classes; apply outside; lia|]. rewrite sum_last, Z.add_simpl_r, next by lia.
      rewrite (sum_ext _ (form_term D' c v)) by (intros; unfold form_term; now compare_classes).
      unfold form_term at 2. rewrite Z.add_simpl_r. compare_classes. rewrite last.
      generalize (Rmult_le_compat_r _ _ _ (pow2_ge_0 (c k / d k * x)) (Rlt_le _ _ (less k ltac:(lia)))).
      assert (d k * (c k / d k * x) ^ 2 = c k ^ 2 / d k * x ^ 2) by (field; lra). lra.
  Qed.

  (** The first pivot that is not positive. *)
  Lemma pivots_sign b :
    (a <= b)%Z -> (forall j, (a <= j <= b)%Z -> 0 < d j) \/
                  exists k, (a <= k <= b)%Z /\ d k <= 0 /\ forall j, (a <= j < k)%Z -> 0 < d j.
  Proof.
    intros Hb. pattern b. apply (upward _ (a - 1) b); [left; lia | | lia].
    intros i Hi [pos | (k & Hk & H)]; [|right; exists k; split; [lia | easy]].
    destruct (Rlt_le_dec 0 (d (i + 1)%Z)); [left | right; exists (i + 1)%Z].
    - intros j Hj. destruct (Z.eq_dec j (i + 1)) as [-> |]; [easy | apply pos; lia].
    - repeat split; try (easy || lia). intros. apply pos. lia.
  Qed.
End Pivots.

Lemma form_as_terms r mu x v k : forall a,
  sum (form_term (fun j => x - r j) (fun _ => mu / 2) v) a (a + Z.of_nat k) =
  form r mu x v a k - mu * v (a - 1)%Z * v a.
Proof.
  induction k as [|k IH]; intros a; cbn [form]; [rewrite Z.add_0_r, sum_one; unfold form_term; field|].
  replace (a + Z.of_nat (S k))%Z with (a + 1 + Z.of_nat k)%Z by lia.
  rewrite sum_first, IH, Z.add_simpl_r by lia. unfold form_term. field.
Qed.

(** If the spectrum of the tail stays below the peak, there is a closure with room in the coupling. Its y_j are what
    the left pivots leave of the diagonal. *)
Lemma closure_exists s x n1 :
  0 < mu_of s -> tail_at_most (landscape_of s) (mu_of s) x -> x < landscape_of s (peak_of s) ->
  exists n0 eta y, (n1 <= n0)%Z /\ 0 < eta /\ forall tau, 0 <= tau <= (mu_of s + eta) / 2 -> closes s tau n0 eta eta y.
Proof.
  intros Hmu tail Hx. set (eta := (landscape_of s (peak_of s) - x) / 4). assert (Heta : 0 < eta) by (unfold eta; lra).
  destruct (tail_raise (mu_of s + eta) (x + eta) tail ltac:(lra)) as [n semidefinite]. set (c := (mu_of s + eta) / 2).
  destruct (pivots_exist (fun j => gap s j - 2 * eta) (fun _ => c) n) as [d Hd].
  assert (pos : forall j, (n <= j)%Z -> 0 < d j).
  { intros j Hj. apply (pivots_of_form Hd (fun i => x + eta - landscape_of s i) (n + Z.of_nat (Z.to_nat (j - n))));
      [intros; unfold gap, eta; lra | | lia].
    intros v edge. unfold c. rewrite form_as_terms, edge.
    generalize (semidefinite v n (Z.to_nat (j - n)) (Z.le_refl n)). lra. }
  assert (part : forall j, (n <= j)%Z -> 0 <= c ^ 2 / d j).
  { intros j Hj%pos. apply le_div_of_mul; [easy|]. rewrite Rmult_0_l. apply pow2_ge_0. }
  exists (Z.max n1 (n + 1)), eta, (fun j => eta + c ^ 2 / d (j - 1)%Z). split; [lia|]. split; [easy|]. intros tau Htau.
  do 2 (split; [easy|]). intros j Hj. rewrite Z.add_simpl_r. split; [generalize (part (j - 1)%Z ltac:(lia)); lra|].
  enough (tau ^ 2 / (eta + c ^ 2 / d j) <= d j) by (generalize (proj2 Hd (j - 1)%Z ltac:(lia)); rewrite Z.sub_add; lra).
  specialize (pos j ltac:(lia)). apply div_le_of_mul; [generalize (part j ltac:(lia)); lra|].
  replace (d j * _) with (d j * eta + c ^ 2) by (field; lra).
  generalize (pow_incr _ c 2 Htau), (Rmult_lt_0_compat _ _ pos Heta). lra.
Qed.
