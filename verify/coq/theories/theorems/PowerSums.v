(** Infinite sums, and the coefficients of a power series that vanishes. *)

From CrowKimura Require Export Spec Sums.

Lemma cv_const c : Un_cv (fun _ => c) c.
Proof. intros eps H. exists O. intros. now rewrite R_dist_eq. Qed.

Lemma cv_same u v l l' : Un_cv u l -> (forall n, u n = v n) -> l = l' -> Un_cv v l'.
Proof. intros H E <-. now apply (Un_cv_ext u). Qed.

Lemma series_linear x y {f g a b} h c :
  infinite_sum f a -> infinite_sum g b -> (forall n, h n = x * f n + y * g n) -> c = x * a + y * b -> infinite_sum h c.
Proof.
  intros Hf Hg E ->.
  apply (cv_same _ _ _ _ (CV_plus _ _ _ _ (CV_mult _ _ _ _ (cv_const x) Hf) (CV_mult _ _ _ _ (cv_const y) Hg))); auto.
  induction n; simpl; rewrite E; lra.
Qed.

Lemma series_scale x {f a} h c : infinite_sum f a -> (forall n, h n = x * f n) -> c = x * a -> infinite_sum h c.
Proof. intros H E ->. apply (series_linear x 0 _ _ H H); intros; rewrite ?E; ring. Qed.

Lemma series_behead {f a} : infinite_sum f a -> infinite_sum (fun n => f (S n)) (a - f O).
Proof.
  intros H eps Heps. destruct (H eps Heps) as [k close]. exists k. intros n Hn. specialize (close (S n) ltac:(lia)).
  rewrite decomp_sum in close by lia. unfold R_dist in *. simpl pred in close.
  eapply Rle_lt_trans; [right | exact close]. f_equal. ring.
Qed.

Lemma series_prepend f a : infinite_sum (fun n => f (S n)) a -> infinite_sum f (f O + a).
Proof.
  intros H eps Heps. destruct (H eps Heps) as [k close]. exists (S k). intros n Hn. rewrite decomp_sum by lia.
  eapply Rle_lt_trans; [right | apply (close (pred n)); lia]. unfold R_dist. f_equal. ring.
Qed.

Lemma series_skip_zeros k : forall f a,
  (forall i, (i < k)%nat -> f i = 0) -> infinite_sum f a <-> infinite_sum (fun n => f (k + n)%nat) a.
Proof.
  induction k as [|k IH]; intros f a H; [easy|]. simpl. rewrite <- (IH (fun n => f (S n))) by (intros; apply H; lia).
  split; [intros E%series_behead | intros E%series_prepend]; now rewrite H, ?Rminus_0_r, ?Rplus_0_l in E by lia.
Qed.

Lemma series_le {f g a b} : infinite_sum f a -> infinite_sum g b -> (forall n, f n <= g n) -> a <= b.
Proof. intros Hf Hg H. apply (@Rle_cv_lim (sum_f_R0 f) (sum_f_R0 g)); auto using sum_growing. Qed.

Lemma series_finite f k : (forall n, (k < n)%nat -> f n = 0) -> infinite_sum f (sum_f_R0 f k).
Proof.
  intros H eps Heps. exists k. intros n Hn. replace (sum_f_R0 f n) with (sum_f_R0 f k); [now rewrite R_dist_eq|].
  induction Hn; [easy|]. rewrite tech5, H by lia. lra.
Qed.

Lemma series_geometric s : 0 <= s < 1 -> infinite_sum (fun n => s ^ n) (/ (1 - s)).
Proof. intros Hs. apply (series_scale 1 _ _ (GP_infinite s ltac:(rewrite Rabs_pos_eq; lra))); intros; ring. Qed.

Lemma series_dominated f g b : infinite_sum g b -> (forall n, Rabs (f n) <= g n) -> exists a, infinite_sum f a.
Proof.
  intros Hg H. destruct (Rseries_CV_comp (fun n => f n + g n) (fun n => 2 * g n)) as [a Ha].
  - intros n. generalize (H n). split_Rabs; lra.
  - exists (2 * b). now apply (series_scale 2 _ _ Hg).
  - exists (a - b). apply (series_linear 1 (-1) _ _ Ha Hg); intros; ring.
Qed.

Lemma terms_bounded {f a} : infinite_sum f a -> exists K, forall n, Rabs (f n) <= K.
Proof.
  intros H. destruct (maj_by_pos (sum_f_R0 f) (exist _ a H)) as (K & HK & bound). exists (2 * K).
  intros [|n]; [generalize (bound O) | generalize (bound n) (bound (S n))]; simpl; split_Rabs; lra.
Qed.

Lemma first_coefficient c K :
  (forall n, Rabs (c n) <= K) -> (forall s, 0 < s < 1 -> infinite_sum (fun n => c n * s ^ n) 0) -> c O = 0.
Proof.
  intros bound H. destruct (Req_dec (c O) 0) as [|Hc%Rabs_pos_lt]; [easy|]. pose proof (bound O).
  set (x := Rabs (c O)) in *. set (s := x / (x + 2 * K)).
  assert (E : s * (x + 2 * K) = x) by (unfold s; field; lra). assert (Hs : 0 < s < 1) by nra.
  pose proof (series_behead (H s Hs)) as rest. cbv beta in rest.
  assert (side : forall sign, sign = 1 \/ sign = -1 -> sign * (0 - c O * s ^ 0) <= K * s * / (1 - s)).
  { intros sign Hsign. apply (series_le (series_scale sign _ _ rest (fun _ => eq_refl) eq_refl)
      (series_scale (K * s) _ _ (series_geometric s ltac:(lra)) (fun _ => eq_refl) eq_refl)).
    intros n. rewrite (Rmult_assoc K), <- Rmult_assoc. apply Rmult_le_compat_r; [apply (pow_le s (S n)); lra|].
    generalize (bound (S n)). destruct Hsign as [-> | ->]; split_Rabs; lra. }
  replace (K * s * / (1 - s)) with (x / 2) in side by (unfold s; field; lra).
  generalize (side 1 ltac:(auto)) (side (-1) ltac:(auto)) Hc. unfold x. simpl. split_Rabs; lra.
Qed.

Lemma coefficients_vanish c l :
  infinite_sum c l -> (forall s, 0 < s < 1 -> infinite_sum (fun n => c n * s ^ n) 0) -> forall n, c n = 0.
Proof.
  intros [K bound]%terms_bounded H n. revert c bound H.
  induction n as [|n IH]; intros c bound H; pose proof (first_coefficient c K bound H) as first; [easy|].
  apply (IH (fun n => c (S n))); [easy|]. intros s Hs.
  apply (series_scale (/ s) _ _ (series_behead (H s Hs))); intros; rewrite ?first; simpl; field; lra.
Qed.
