(** Products of the matrices of Appendix.v, and limits of finite sums. *)

From CrowKimura Require Export Appendix BinomialFacts.

Lemma sum_to_sum N g : (0 <= N)%Z -> sum_to N g = sum g 0 N.
Proof. apply (total_sum (crow_kimura N g 0 0)). Qed.

Lemma acts_sum N X v i : (0 <= N)%Z -> acts N X v i = sum (fun k => X i k * v k) 0 N.
Proof. apply sum_to_sum. Qed.

Lemma sum_linear c d f g h a b :
  (forall i, (a <= i <= b)%Z -> f i = c * g i + d * h i) -> sum f a b = c * sum g a b + d * sum h a b.
Proof. intros H. now rewrite (sum_ext _ _ _ _ H), sum_plus, !sum_scal. Qed.

Lemma sum_multiple c f g a b : (forall i, (a <= i <= b)%Z -> f i = c * g i) -> sum f a b = c * sum g a b.
Proof. intros H. now rewrite (sum_ext _ _ _ _ H), sum_scal. Qed.

Lemma sum_single g a k b : (a <= k <= b)%Z -> (forall i, (a <= i <= b)%Z -> i <> k -> g i = 0) -> sum g a b = g k.
Proof. intros Hk H. rewrite (sum_around g a k b), !sum_zero by (easy || (intros; apply H; lia)). ring. Qed.

Lemma sum_shifted g a b : sum g (a + 1) (b + 1) = sum (fun i => g (i + 1)%Z) a b.
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b); [now rewrite !sum_empty by lia|].
  now rewrite (sum_first g), IH, (sum_first _ a) by lia.
Qed.

Lemma sum_exchange (g : Z -> Z -> R) a b c d :
  sum (fun i => sum (g i) c d) a b = sum (fun j => sum (fun i => g i j) a b) c d.
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b).
  - rewrite sum_empty, sum_zero by (easy || (intros; now apply sum_empty)). easy.
  - rewrite sum_first, IH, <- sum_plus by easy. apply sum_ext. intros j _. now rewrite (sum_first _ a).
Qed.

(** A sum with at most the two terms beside k. *)
Lemma sum_neighbours g N k :
  (0 <= k <= N)%Z -> (forall i, i <> (k - 1)%Z -> i <> (k + 1)%Z -> g i = 0) ->
  sum g 0 N = (if (0 <? k)%Z then g (k - 1)%Z else 0) + (if (k <? N)%Z then g (k + 1)%Z else 0).
Proof.
  intros Hk H. rewrite (sum_around g 0 k N), (H k), Rplus_0_r by lia.
  f_equal; compare_classes; (apply sum_empty; lia) || (apply sum_single; [|intros; apply H]; lia).
Qed.

Section Products.
  Context {N : Z} (HN : (0 <= N)%Z).

  Lemma acts_ext X Y v w i : (forall k, (0 <= k <= N)%Z -> X i k * v k = Y i k * w k) -> acts N X v i = acts N Y w i.
  Proof. rewrite !acts_sum by easy. apply sum_ext. Qed.

  Lemma acts_same X v w i : (forall k, (0 <= k <= N)%Z -> v k = w k) -> acts N X v i = acts N X w i.
  Proof. intros H. apply acts_ext. intros k Hk. now rewrite H. Qed.

  Lemma acts_product X Y v i : acts N (product N X Y) v i = acts N X (acts N Y v) i.
  Proof.
    rewrite !acts_sum by easy. rewrite (sum_ext _ (fun k => sum (fun j => X i j * (Y j k * v k)) 0 N)).
    - rewrite sum_exchange. apply sum_ext. intros j _. now rewrite sum_scal, acts_sum.
    - intros k _. unfold product. rewrite acts_sum, Rmult_comm by easy. symmetry. apply sum_multiple. intros. ring.
  Qed.

  Lemma acts_diag d v i : (0 <= i <= N)%Z -> acts N (diag d) v i = d i * v i.
  Proof.
    intros Hi. rewrite acts_sum, (sum_single _ 0 i) by (easy || (intros; unfold diag; compare_classes; ring)).
    unfold diag. now compare_classes.
  Qed.

  Lemma product_diag X d i j : (0 <= j <= N)%Z -> product N X (diag d) i j = X i j * d j.
  Proof.
    intros Hj. unfold product.
    rewrite acts_sum, (sum_single _ 0 j) by (easy || (intros; unfold diag; compare_classes; ring)).
    unfold diag. now compare_classes.
  Qed.

  Lemma acts_inverse X Y v w :
    same_matrix N (product N X Y) matrix_I -> (forall i, (0 <= i <= N)%Z -> acts N Y v i = w i) ->
    forall i, (0 <= i <= N)%Z -> acts N X w i = v i.
  Proof.
    intros HI H i Hi. rewrite <- (acts_same _ _ _ _ H), <- acts_product, (acts_ext _ matrix_I _ v).
    - unfold matrix_I. rewrite acts_diag by easy. ring.
    - intros k Hk. now rewrite HI.
  Qed.
End Products.

(** * Limits *)

Lemma limit_constant c : Un_cv (fun _ => c) c.
Proof. intros eps Heps. exists O. intros. now rewrite R_dist_eq. Qed.

Lemma limit_ext (s t : nat -> R) a b : Un_cv s a -> (forall n, s n = t n) -> a = b -> Un_cv t b.
Proof. intros H same <-. now apply (Un_cv_ext s). Qed.

Lemma limit_scaled c s a : Un_cv s a -> Un_cv (fun n => c * s n) (c * a).
Proof. apply CV_mult, limit_constant. Qed.

Lemma limit_sum (g : nat -> Z -> R) l a b :
  (forall i, (a <= i <= b)%Z -> Un_cv (fun n => g n i) (l i)) -> Un_cv (fun n => sum (g n) a b) (sum l a b).
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b); intros H.
  - apply (limit_ext _ _ _ _ (limit_constant 0)); intros; now rewrite sum_empty.
  - eapply limit_ext; [apply CV_plus; [apply (H a) | apply IH; intros; apply H]; lia | ..];
      intros; now rewrite (sum_first _ a).
Qed.

Lemma limit_power x : Rabs x < 1 -> Un_cv (pow x) 0.
Proof.
  intros Hx eps Heps. destruct (pow_lt_1_zero x Hx eps Heps) as [n H]. exists n. intros. unfold R_dist.
  rewrite Rminus_0_r. now apply H.
Qed.

Lemma limit_subsequence s a (f : nat -> nat) : (forall n, (n <= f n)%nat) -> Un_cv s a -> Un_cv (fun n => s (f n)) a.
Proof.
  intros Hf H eps Heps. destruct (H eps Heps) as [n0 near]. exists n0. intros n Hn. apply near. specialize (Hf n). lia.
Qed.
